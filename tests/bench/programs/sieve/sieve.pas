{ Arrays: the sieve of Eratosthenes, n times. }
program sieve(input, output);
const most = 100000;
var prime: array [2..most] of boolean; n, i, sum: integer;

function countPrimes(limit: integer): integer;
var i, j, count: integer;
begin
  for i := 2 to limit do prime[i] := true;
  count := 0;
  for i := 2 to limit do
    if prime[i] then
    begin
      count := count + 1;
      j := i + i;
      while j <= limit do begin prime[j] := false; j := j + i end
    end;
  countPrimes := count
end;

begin
  read(n);
  sum := 0;
  for i := 1 to n do sum := sum + countPrimes(most - i mod 100);
  writeln(sum:1)
end.
