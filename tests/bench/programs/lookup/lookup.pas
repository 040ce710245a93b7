{ Pointers: n random keys counted in a binary search tree. }
program lookup(input, output);
type
  link = ^node;
  node = record key, hits: integer; left, right: link end;
var root: link; n, i, seed: integer;

function leaf(key: integer): link;
var p: link;
begin
  new(p); p^.key := key; p^.hits := 0; p^.left := nil; p^.right := nil;
  leaf := p
end;

procedure tally(p: link; key: integer);
begin
  while p^.key <> key do
    if key < p^.key then
    begin
      if p^.left = nil then p^.left := leaf(key);
      p := p^.left
    end
    else
    begin
      if p^.right = nil then p^.right := leaf(key);
      p := p^.right
    end;
  p^.hits := p^.hits + 1
end;

function weight(p: link; depth: integer): integer;
begin
  if p = nil then weight := 0
  else weight := p^.hits * depth + weight(p^.left, depth + 1) + weight(p^.right, depth + 1)
end;

begin
  read(n);
  root := leaf(10000); seed := 1;
  for i := 1 to n do
  begin
    seed := (seed * 1103 + 12345) mod 1000003;
    tally(root, seed mod 20000)
  end;
  writeln(weight(root, 1):1)
end.
