{ Recursion far deeper than the native stack, through heap frames. }
program deep(output);
label 9;
var total: integer;

procedure descend(n: integer; var sum: integer);
var part: integer;
begin
  part := 0;
  if n > 0 then descend(n - 1, part);
  sum := part + 1
end;

procedure plunge(n: integer);
begin
  if n = 0 then goto 9;
  plunge(n - 1); total := 0
end;

begin
  descend(100000, total);
  plunge(100000);
9: writeln(total)
end.
