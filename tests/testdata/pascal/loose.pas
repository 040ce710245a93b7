{ With --loose-variants no tag is checked, and still no pointer can be forged. }
program loose(output);
type cell = record case linked: boolean of false: (number: integer); true: (next: ^cell) end;
var c: cell;
begin
  c.linked := true; c.number := 4096;
  writeln(c.number:1, c.next = nil)
end.
