{ Calls: doubly and triply recursive functions of small integers. }
program calls(input, output);
var n, i, sum: integer;

function fib(n: integer): integer;
begin
  if n < 2 then fib := n else fib := fib(n - 1) + fib(n - 2)
end;

function tak(x, y, z: integer): integer;
begin
  if y < x then tak := tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y))
  else tak := z
end;

begin
  read(n);
  sum := 0;
  for i := 1 to n do
    sum := sum + fib(22 + i mod 4) + tak(18, 12, 6 + i mod 2);
  writeln(sum:1)
end.
