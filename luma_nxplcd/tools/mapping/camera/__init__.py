"""Maps glass from photographs. Each output is lit in its own choice of the pictures.

    plan        which outputs are lit in which picture
    shooting    runs the user's camera command; `practice` photographs the emulator instead
    album       the folder of photographs, and its note of what they show
    photos      finds, orders and loads the files
    align       lays the photographs exactly over each other, on the glass, with
                `outline_fit` and `bend`
    levels      how lit each pixel is in each
    order       tells which photograph shows which pattern, and which are spoilt
    decode      tells each pixel's output, and `outlines` traces the elements
    audit       checks that nothing which lights was overlooked
    straighten  undoes the perspective
    reading     those steps in turn
    naming      finds the digits, names everything, and makes the panel

Only `align` to `reading` need OpenCV.
"""
