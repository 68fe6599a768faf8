"""Finds digits and their marks from shapes alone, in a drawing or a photograph.

blobs   measures each separate piece of each element
digits  finds the pieces that stand as the strokes of a digit do
named   tells whether strokes lie as their names say
rows    puts digits in rows, and finds half digits, marks and signs beside them
"""
