{ Reals are written as Free Pascal's ISO mode writes them. }
program reals(output);

procedure show(x: real);
begin
  writeln(x, '|', x:1, '|', x:12, '|', x:26, '|', x:1:1, '|', x:9:3, '|', x:1:0)
end;

begin
  show(0); show(1.5); show(-0.125); show(9.9999); show(0.1); show(2.675); show(-0.001);
  show(123456789.987654321); show(1e-300); show(1e300); show(1.7976931348623157e308); show(4.9406564584124654e-324);
  writeln(1e22:1:2, ' ', 0.1:1:20, ' ', 2.675:1:2, ' ', 0.0449999:1:2);
  writeln(sin(1):13:10, cos(1):13:10, exp(1):13:10, ln(10):13:10, sqrt(2):13:10, 4 * arctan(1):13:10);
  writeln(7 / 2:4:1, sqr(1.5):5:2, abs(-2.5):4:1, 1 < 1.5, 2 = 2.0)
end.
