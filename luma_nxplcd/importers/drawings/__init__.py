"""SVG drawings of a glass, as people make them. The steps, each a module:

document  reads the XML, within limits, and fetches nothing
styles    tells how a shape is painted
items     walks groups and clones, and finds what each shape is called
outlines  turns a shape into filled figures
canvas    crops and scales those, and writes them as the keys of a panel file
keys      matches shapes to elements; or, if they carry the wiring, makes a whole panel
"""
