NAME projects
OBJSENSE MAX
ROWS
 N value
 L budget
 L needs
COLUMNS
 M 'MARKER' 'INTORG'
 plant value 9 budget 6
 plant needs -1
 depot value 5 budget 3
 shop value 6 budget 5
 shop needs 1
RHS
 RHS budget 10
ENDATA
