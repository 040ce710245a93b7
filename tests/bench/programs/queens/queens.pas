{ Backtracking by recursion: all the ways to place eight queens, n times. }
program queens(input, output);
const size = 8;
var column: array [1..size] of integer; n, i, sum: integer;

function safe(row, c: integer): boolean;
var r: integer;
begin
  r := row - 1;
  safe := true;
  while r > 0 do
    if (column[r] = c) or (abs(column[r] - c) = row - r) then
    begin safe := false; r := 0 end
    else r := r - 1
end;

function place(row: integer): integer;
var c, ways: integer;
begin
  if row > size then place := 1
  else
  begin
    ways := 0;
    for c := 1 to size do
      if safe(row, c) then
      begin column[row] := c; ways := ways + place(row + 1) end;
    place := ways
  end
end;

begin
  read(n);
  sum := 0;
  for i := 1 to n do sum := sum + place(1);
  writeln(sum:1)
end.
