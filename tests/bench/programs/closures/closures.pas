{ Closures: a triple sum, each level a function that uses the levels round it. }
program closures(input, output);
var n, calls, total: integer;

function sigma(low, high: integer; function term(i: integer): integer): integer;
var i, sum: integer;
begin
  sum := 0;
  for i := low to high do sum := sum + term(i);
  sigma := sum
end;

function plane(i: integer): integer;
var sum: integer;
  function row(j: integer): integer;
    function cell(k: integer): integer;
    begin
      calls := calls + 1;
      if i + k > j then cell := j - k else cell := k
    end;
  begin
    row := sigma(1, 8, cell)
  end;
begin
  sum := sigma(1, 100, row);
  plane := sum mod 1000
end;

begin
  read(n);
  calls := 0;
  total := sigma(1, n, plane);
  writeln(total + calls:1)
end.
