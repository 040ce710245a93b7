{ Sets of one word, of a few, and of many, with bases that start anywhere. }
program sets(output);
type
  day = (mon, tue, wed, thu, fri, sat, sun);
  small = set of 0..63; signed = set of -70..70; chars = set of char; huge = set of 0..65535;
var
  days: set of day; s: small; a, b: signed; letters, vowels: chars; h, g: huge;
  offset: set of 1000..1010; table: array [1..2] of chars;
  i, n: integer; c: char; d: day;

procedure show(s: signed);
var i: integer;
begin
  for i := -100 to 100 do if i in s then write(' ', i:1);
  writeln
end;

function size(h: huge): integer;
var i, n: integer;
begin
  n := 0;
  for i := 0 to 1100 do if i in h then n := n + 1;
  size := n + ord(65535 in h)
end;

begin
  days := [mon..fri] - [wed] + [sun];
  for d := mon to sun do write(ord(d in days):1);
  writeln(days >= [mon, sun]:6, days <= [mon..sat]:6, days = []:6, days <> [tue]:6);

  n := 62;
  a := [-70, -n - 3..-n, -1..1, n..n + 3, 70]; b := [-64..0, 64];
  show(a); show(a * b); show(a - b); show([n..n - 1]);
  s := a * [0..63]; show(s);
  writeln(a >= s:6, s >= a:6, 64 in a + b:6, 66 in a + b:6, -71 in a + b:6, maxint in a:6, n + 2 in s:6);

  letters := []; vowels := ['a', 'e', 'i', 'o', 'u'];
  for c := 'a' to 'k' do letters := letters + [c];
  c := 'c'; letters := letters - [c];
  table[1] := letters - vowels; table[2] := table[1] + [chr(255), chr(0)];
  for c := 'a' to 'z' do if c in table[2] then write(c);
  writeln(chr(255) in table[2]:6, table[1] = table[2]:6, table[1] <= table[2]:6);

  for c := ' ' to '~' do if c in ['!', '#'..'%', '0', 'A', 'x'..'~'] then write(c);
  for i := -5 to 3000 do if i in [-3, 0, 7, 100, 2999, n, n + 5..n + 6] then write(' ', i:1);
  writeln;

  h := [2..1000, 65535]; g := [];
  for i := 2 to 31 do
  begin
    n := i * i;
    while n <= 1000 do begin g := g + [n]; n := n + i end
  end;
  h := h - g; n := 990;
  offset := [1000, 1009];
  writeln(size(h), size(h * [n..n + 20]), size(h + offset), size(s), h * g = []:6, [2, 3] <= h:6, g >= h:6);
  s := h * [0..20]; show(s)
end.
