{ Arrays: quicksort of 20,000 random integers, n times. }
program sort(input, output);
const size = 20000;
type vector = array [1..size] of integer;
var a: vector; n, pass, i, seed, sum: integer;

procedure quicksort(var a: vector; low, high: integer);
var i, j, pivot, t: integer;
begin
  i := low; j := high; pivot := a[(low + high) div 2];
  while i <= j do
  begin
    while a[i] < pivot do i := i + 1;
    while a[j] > pivot do j := j - 1;
    if i <= j then
    begin t := a[i]; a[i] := a[j]; a[j] := t; i := i + 1; j := j - 1 end
  end;
  if low < j then quicksort(a, low, j);
  if i < high then quicksort(a, i, high)
end;

begin
  read(n);
  seed := 1; sum := 0;
  for pass := 1 to n do
  begin
    for i := 1 to size do
    begin seed := (seed * 1103 + 12345) mod 1000003; a[i] := seed end;
    quicksort(a, 1, size);
    for i := 1 to size do sum := (sum * 31 + a[i]) mod 1000003
  end;
  writeln(sum:1)
end.
