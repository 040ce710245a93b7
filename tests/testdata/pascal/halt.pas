{ Halt leaves from any depth, and keeps what was written. }
program halts;
var i, n: integer; seen: set of 0..5;
procedure stop; begin write('bye'); halt; writeln('not reached') end;
begin
  seen := [];
  for i := 1 to 200 do begin n := Random(6); seen := seen + [n] end;
  writeln(seen = [0..5]);
  stop; writeln('not reached')
end.
