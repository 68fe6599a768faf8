"""Pin tables, as vendors print them and as people save them.

``pins.read_pin_table`` takes a file through these steps, each a module.

From a file to a grid:

    text       chooses how to split a text, with the next five
    markup     takes away comment marks, frames and Markdown
    grid       cuts at commas, semicolons, tabs or bars
    words      cuts at spaces, and tells which heading a word stands under
    down       makes a grid of such words, where each pin has a line
    across     the same, where each COM has a line
    workbook   reads a spreadsheet's own file, with ``archive`` and ``sheet_reader``

From a grid to pins, which ``reading`` does with:

    reshape    mends unusual headings
    listed     turns a list of elements into a table
    blocks     cuts a grid at its headers
    columns    tells which column of a block holds the pins, and which the driver's outputs
    layout     uses those two to tell whether the pins run down or across the table
    rows       reads the rows of the blocks
    names      settles repeated names, and a dash that may be the minus sign
    leftovers  reports what was not read
    keys       writes what was read as the keys of a panel file

``labels`` has the spellings that they recognise.
"""
