{ Records, variants, overlays, strings, and pointers that outlive collections. }
program records(output);
type
  kind = (leaf, pair, name);
  link = ^node;
  word = packed array [1..11] of char;
  node = record
    case k: kind of
      leaf: (value: integer);
      pair: (left, right: link);
      name: (next: link; case long: boolean of true: (text: word); false: (initial: char))
  end;
  bytes = packed array [1..8] of 0..255;
var
  overlay: record
    case integer of
      0: (i: integer); 1: (b: bytes); 2: (r: real); 3: (low, high: char); 4: (p: link); 5: (q: link)
  end;
  forest: array [1..20] of record weight: real; trees: array [1..2] of link end;
  a, b: word; loose: array [0..19] of char; p: link; copy: node; i, j: integer;

function build(n: integer): link;
var t: link;
begin
  if n = 1 then begin new(t, leaf); t^.value := 3 end
  else
  begin
    new(t, pair);
    with t^ do begin left := build(n div 2); right := build(n - n div 2) end
  end;
  build := t
end;

function total(t: link): integer;
begin
  with t^ do
    case k of leaf: total := value; pair: total := total(left) + total(right) end
end;

begin
  with overlay do
  begin
    i := 16961; write(low, high, b[1]:4, b[2]:4);
    r := 1; write(b[7]:4, b[8]:4);
    i := -1; writeln(p = nil);
    p := build(2); i := 0; writeln(total(q))
  end;

  for j := 1 to 30 do
    for i := 1 to 20 do
    begin
      forest[i].trees[1] := build(i * 10);
      forest[21 - i] := forest[i]
    end;
  j := 0;
  for i := 1 to 20 do j := j + total(forest[i].trees[1]);
  writeln(j, forest[7].trees[2] = nil);

  { A with statement keeps to the variable that it chose. }
  i := 1; p := build(1);
  with forest[i], p^ do begin i := 2; p := nil; weight := value end;
  writeln(forest[1].weight:4:1, forest[2].weight:4:1);

  new(p, name, true); p^.text := 'hello world'; p^.next := p;
  copy := p^; p^.text[1] := 'j';
  writeln(copy.text, ' ', copy.next^.text:5, copy.text:13); dispose(p);

  a := 'abcdefghijk'; b := 'abcdefghijl';
  writeln(a = b:6, a <> b:6, a < b:6, a >= b:6, a <= a:6, a > 'abcdefghi  ':6);
  b := 'short'; writeln('[', b, ']');
  for i := 0 to 19 do loose[i] := '.';
  unpack(a, loose, 9); pack(loose, 5, b); writeln(b, loose[19])
end.
