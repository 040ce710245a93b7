{ Integer loops: Euclid's algorithm on many pairs, folded into a checksum. }
program gcds(input, output);
var n, i, j, g, sum: integer;

function gcd(a, b: integer): integer;
var r: integer;
begin
  while b <> 0 do begin r := a mod b; a := b; b := r end;
  gcd := a
end;

begin
  read(n);
  sum := 0;
  for i := 1 to n do
    for j := 1 to 1000 do
    begin g := gcd(i, j); sum := (sum * 31 + g) mod 1000003 end;
  writeln(sum:1)
end.
