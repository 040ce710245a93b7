{ Text and typed files, their buffer variables, and a program parameter. }
program files(input, output, kept, scratch);
type entry = record key: integer; tag: packed array [1..3] of char end; link = ^integer;
var
  kept: file of entry; scratch, notes: text; links: file of link; many: array [1..2] of file of real;
  e: entry; p: link; i, n: integer; big: Int64; x, y: real; c: char;

procedure copy(var from, into: text);
begin
  while not eof(from) do
  begin
    write(into, '<');
    while not eoln(from) do begin into^ := from^; put(into); get(from) end;
    readln(from); writeln(into, '>')
  end
end;

procedure local(n: integer);
var f: file of integer; k: integer;
begin
  rewrite(f); write(f, n);
  if n > 0 then local(n - 1);
  reset(f); read(f, k); write(k:2, eof(f))
end;

begin
  read(i, n, big); read(c); readln(x, y); writeln(i, n:12, big:21, ord(c), x:8:2, y:10);
  read(c); write(c, input^); readln;
  rewrite(scratch); copy(input, scratch); write(scratch, 'no line end', chr(200));
  reset(scratch); rewrite(notes); copy(scratch, notes);
  reset(notes); n := 0;
  while not eof(notes) do
  begin
    if eoln(notes) then writeln else if notes^ < chr(128) then write(notes^) else n := ord(notes^);
    get(notes)
  end;
  writeln(n, eof(input), eof(output));

  rewrite(kept);
  for i := 1 to 1000 do begin kept^.key := i; kept^.tag := 'abc'; put(kept) end;
  reset(kept); n := 0;
  while not eof(kept) do begin read(kept, e); n := n + e.key end;
  writeln(n, e.tag:4);
  rewrite(kept); reset(kept); writeln(eof(kept));

  rewrite(links);
  for i := 1 to 100 do begin new(p); p^ := i; write(links, p) end;
  reset(links); n := 0;
  while not eof(links) do begin n := n + links^^; get(links) end;
  rewrite(many[2]); write(many[2], 1, 2.5); reset(many[2]); read(many[2], x, y);
  writeln(n, x + y:4:1);
  local(2); writeln;
  writeln(12:1, 12:5, 'c':3, 'string':3, 'string':8, true:2, false:7, 7:0, 'x':0, '|');
  write('last'); page; writeln('é')
end.
