"""Files of many rules. `reading` tells the kind of a file from its content; `writing` makes one.

A text file is read in five steps. Each guess is reported, and none may drop a rule.

1. `lines`: Blank lines go. A line that starts with #, % or // is *marked*.
2. `sheet`: The *header* is the first line that names a column of rules and holds no rule. Lines
   above the first row or the header are *titles*, if they are prose, or numbers above a header.
   A marked line is a *comment*, unless it is a row whose label starts with that mark.
3. `cells`: The first of tab, semicolon and comma that stands outside brackets parts the cells, and
   else spaces do.
4. `row_layouts`: A flag or the header gives the layout. Otherwise the candidates are: a rule on
   each line, a table on each line, a rule in each cell, or one column of rules beside notes.
5. `text_files`: The `entries` of each candidate are read. Those that read without a fault must
   give the same rules, or the file is refused with the flag that settles it.
"""
