{ Real loops: escape times over n rows of the Mandelbrot set. }
program mandelbrot(input, output);
var n, row, column, sum: integer;

function escapeTime(cr, ci: real): integer;
var x, y, t: real; k: integer;
begin
  x := 0; y := 0; k := 0;
  while (k < 200) and (x * x + y * y <= 4.0) do
  begin
    t := x * x - y * y + cr;
    y := 2.0 * x * y + ci;
    x := t;
    k := k + 1
  end;
  escapeTime := k
end;

begin
  read(n);
  sum := 0;
  for row := 0 to n - 1 do
    for column := 0 to 639 do
      sum := sum + escapeTime(column / 256.0 - 2.0, (row * 37 mod 512) / 256.0 - 1.0);
  writeln(sum:1)
end.
