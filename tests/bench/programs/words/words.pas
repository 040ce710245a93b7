{ Strings: n words are put together from syllables and counted in a table. }
program words(input, output);
const buckets = 8191;
type
  spelling = packed array [1..12] of char;
  link = ^entry;
  entry = record name: spelling; count: integer; next: link end;
var
  table: array [0..buckets] of link;
  syllables: packed array [1..16] of char;
  w: spelling;
  n, i, k, s, size, seed, sum: integer;

function occurrences(var w: spelling; size: integer): integer;
var h, k: integer; p: link; found: boolean;
begin
  h := 0;
  for k := 1 to size do h := (h * 31 + ord(w[k])) mod buckets;
  p := table[h]; found := false;
  while (p <> nil) and not found do
    if p^.name = w then found := true else p := p^.next;
  if not found then
  begin new(p); p^.name := w; p^.count := 0; p^.next := table[h]; table[h] := p end;
  p^.count := p^.count + 1;
  occurrences := p^.count
end;

begin
  read(n);
  syllables := 'kalominuresatevo';
  for i := 0 to buckets do table[i] := nil;
  seed := 1; sum := 0;
  for i := 1 to n do
  begin
    w := '            '; size := 0;
    for k := 1 to 2 + i mod 3 do
    begin
      seed := (seed * 1103 + 12345) mod 1000003;
      s := seed mod 8 * 2;
      w[size + 1] := syllables[s + 1]; w[size + 2] := syllables[s + 2];
      size := size + 2
    end;
    sum := sum + size * occurrences(w, size);
    sum := sum mod 1000003
  end;
  writeln(sum:1)
end.
