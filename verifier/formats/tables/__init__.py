"""The one reader of rows and columns.

``cells`` splits the text, and ``table`` finds the header and the rows. Each kind of instance then
gives the columns their roles.
"""
