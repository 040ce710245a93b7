{ Integer loops: Euclid's algorithm on many pairs, folded into a checksum. }
program gcds(input, output);
var n, i, j, sum: integer;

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
      sum := (sum * 31 + gcd(i, j)) mod 1000003;
  writeln(sum:1)
end.
