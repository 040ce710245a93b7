{ Free variables: helpers that use the variables of the routine that called on
  them, to count the ways to pay an amount. }
program freevars(input, output);
var n, i, sum: integer;

function payments(amount, largest: integer): integer;
var ways, left: integer;

  procedure note;
  begin
    if left = 0 then ways := ways + 1
  end;

  procedure pay(coin: integer);
  begin
    if (left = 0) or (coin > largest) then note
    else
    begin
      if coin <= left then
      begin left := left - coin; pay(coin); left := left + coin end;
      pay(coin + 1)
    end
  end;

begin
  ways := 0; left := amount;
  pay(1);
  payments := ways
end;

begin
  read(n);
  sum := 0;
  for i := 1 to n do sum := sum + payments(30 + i mod 8, 6);
  writeln(sum:1)
end.
