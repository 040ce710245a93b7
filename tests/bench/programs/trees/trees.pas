{ Allocation with a large live heap: n trees of 4,095 nodes, of which the
  latest 256 stay alive. Trees are disposed of, as Free Pascal needs. }
program trees(input, output);
type
  tree = ^node;
  node = record left, right: tree end;
var kept: array [0..255] of tree; n, i, sum: integer;

function build(depth: integer): tree;
var t: tree;
begin
  new(t);
  if depth = 0 then begin t^.left := nil; t^.right := nil end
  else begin t^.left := build(depth - 1); t^.right := build(depth - 1) end;
  build := t
end;

function nodes(t: tree): integer;
begin
  if t = nil then nodes := 0 else nodes := 1 + nodes(t^.left) + nodes(t^.right)
end;

procedure fell(t: tree);
begin
  if t <> nil then begin fell(t^.left); fell(t^.right); dispose(t) end
end;

begin
  read(n);
  for i := 0 to 255 do kept[i] := nil;
  sum := 0;
  for i := 1 to n do
  begin
    sum := sum + nodes(kept[i mod 256]);
    fell(kept[i mod 256]);
    kept[i mod 256] := build(11)
  end;
  for i := 0 to 255 do sum := sum + nodes(kept[i]);
  writeln(sum:1)
end.
