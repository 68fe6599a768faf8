"""The one place that guesses what names mean. It turns them into stated fields, and its doubts.

fields      which digits form a row, and in what order; the signs
mark_names  which elements are named like points, colons, commas or apostrophes
clues       what the pins say of where marks and digits are
marks       weighs the names of marks against their pins
"""
