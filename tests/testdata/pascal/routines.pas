{ Nested routines, parameters of every mode, and gotos out of routines. }
program routines(output);
label 1, 2;
type
  pair = record a, b: integer end;
  row = array [1..40] of integer;
var x, y, tries: integer; p: pair; r: row;
  grid: array [0..1, 'a'..'c'] of integer; short: packed array [1..3] of char;

procedure swap(var a, b: integer);
var t: integer;
begin t := a; a := b; b := t end;

function isOdd(n: integer): boolean; forward;
function isEven(n: integer): boolean;
begin if n = 0 then isEven := true else isEven := isOdd(n - 1) end;
function isOdd;
begin if n = 0 then isOdd := false else isOdd := isEven(n - 1) end;

{ Knuth's test of a compiler's closures. }
function manOrBoy(k: integer; function x1: integer; function x2: integer; function x3: integer;
  function x4: integer; function x5: integer): integer;
  function b: integer;
  begin k := k - 1; b := manOrBoy(k, b, x1, x2, x3, x4) end;
begin
  if k <= 0 then manOrBoy := x4 + x5 else manOrBoy := b
end;
function one: integer; begin one := 1 end;
function minus: integer; begin minus := -1 end;
function zero: integer; begin zero := 0 end;

function levels(n: integer; var total: integer): integer;
var local: pair;
  procedure middle(m: integer);
    procedure inner;
    begin total := total + n * m; local.a := local.a + 1; levels := local.a end;
  begin
    inner;
    if m > 1 then middle(m - 1)
  end;
begin
  local.a := 0; middle(3);
  if n > 1 then total := total + levels(n - 1, total) * 0
end;

{ A value parameter is a copy, even when the original changes meanwhile. }
procedure copies(value: row; var original: row);
begin original[1] := 99; write(value[1]) end;
procedure touch; begin p.a := -1 end;
procedure indirectly(value: pair);
begin touch; write(value.a) end;
procedure spoil(value: row);
begin value[2] := 0 end;

function turned(q: pair): pair;
var t: pair;
begin t.a := q.b; t.b := q.a; turned := t end;

function sum(var m: array [lo..hi: integer; first..last: char] of integer): integer;
var i, s: integer; c: char;
begin
  s := 0;
  for i := lo to hi do for c := first to last do s := s + m[i, c];
  sum := s
end;

procedure shout(s: packed array [lo..hi: integer] of char);
begin s[hi] := '!'; write(s, hi:2, s < s:6, ' ') end;

procedure search(depth: integer);
label 9;
var found: integer;
  procedure dive(n: integer);
  begin
    found := n;
    if n = depth then goto 9;
    dive(n + 1); writeln('not reached')
  end;
begin
  dive(0);
9: write(found:5);
  if depth < 3000 then search(depth * 10)
end;

procedure again;
begin
  tries := tries + 1;
  if tries < 3 then goto 1 else goto 2
end;

begin
  x := 1; y := 2; swap(x, y); swap(x, x); r[3] := 7; swap(r[3], y);
  writeln(x, y, r[3], isEven(10), isOdd(10):6);
  writeln(manOrBoy(10, one, minus, minus, one, zero));
  x := 0; y := levels(1, x); writeln(y, x);
  r[1] := 1; r[2] := 2; p.a := 5; p.b := 6;
  copies(r, r); indirectly(p); spoil(r); writeln(r[1], r[2]);
  p := turned(turned(turned(p))); writeln(p.a, p.b, turned(p).a);
  x := 1;
  grid[0, 'a'] := 1; grid[0, 'c'] := 20; grid[1]['b'] := 300; writeln(sum(grid));
  short := 'abc'; shout(short); shout('hello'); writeln(short);
  search(3); writeln;
  tries := 0;
1: write('try', tries:2, ' '); again;
  writeln('not reached');
2: writeln('done')
end.
