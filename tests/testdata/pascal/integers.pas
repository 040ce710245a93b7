{ Ordinal arithmetic, at the edges of each width, on values that the compiler cannot know. }
program integers(output);
type
  colour = (red, green, blue);
  tiny = -128..127; byte = 0..255; short = -32768..32767; word = 0..65535;
  far = 10000000000..10000000003;
var
  i, j, n: integer; big, other: Int64; c: colour; ch: char;
  widths: record a: tiny; b: byte; c: short; d: word; e: integer; f: Int64 end;
  row: array [0..3] of integer; k: far;

function same(n: integer): integer;
begin
  if n = 12345 then same := same(0) else same := n
end;

begin
  for i := -2 to 2 do
  begin
    n := same(i * 7);
    writeln(n:4, n div 3:4, n mod 3:4, n div (-3):4, n div 4:4, n mod 4:4, n div same(5):4, n mod same(5):4,
      abs(n):4, sqr(n):4, odd(n):6)
  end;
  n := same(-maxint) - 1;
  writeln(n, ' ', n div 7, ' ', n mod 7, ' ', n + maxint, ' ', succ(n), ' ', n div same(1));
  writeln(same(46340) * 46340, ' ', same(-65536) * same(32768), ' ', same(maxint - 1) + 1);

  big := maxint; big := big * big + 1; other := -big - big;
  writeln(big, ' ', other, ' ', big div 1000000007, ' ', other mod 1000000007, ' ', abs(other));
  big := 3037000499; writeln(big * big, ' ', big * (-big));

  with widths do
  begin
    a := same(-128); b := same(255); c := same(-32768); d := same(65535); e := n; f := other;
    writeln(a, b, c, d, e:12, f:21, a + b + c + d)
  end;
  for k := 10000000003 downto 10000000000 do row[k - 10000000000] := k mod 7;
  writeln(row[0]:2, row[2]:2);

  { Loops that end at the last value of their type, and some that never start. }
  j := 0;
  for i := maxint - 2 to same(maxint) do j := j + 1;
  for i := n + 2 downto n do j := j + 10;
  for i := same(1) to 0 do j := -1;
  for ch := chr(0) to chr(255) do j := j + 100;
  for c := blue downto red do j := j + ord(c);
  for i := 1 to same(5000) do j := j + i mod 2;
  for i := same(2049) downto 1 do j := j - 1;
  writeln(j);

  for i := -1 to 12 do
    case same(i * i * i) of
      -1: write('a'); 0, 1: write('b'); 8, 27, 64: write('c'); 125, 216, 343: write('d');
      1000, 1001, 1002, 1003, 1331: write('e')
      otherwise write('-')
    end;
  for ch := 'a' to 'g' do
    case ch of 'a', 'e': write('V'); 'b', 'c', 'd', 'f', 'g': write('C') end;
  case big of 1, 2, 3, 4: write('small'); 3037000499: write(' large') end;
  writeln;
  writeln(ord(succ(red)), ord(pred(blue)), succ('a'), pred(true), ord(true) + ord('A'));
  writeln(trunc(-2.7), round(-2.5), round(0.49999999999999994), round(2147483646.5), trunc(-2147483648.9):12)
end.
