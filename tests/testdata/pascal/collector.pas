{ Pointers inside arrays of records of arrays survive collections, wherever the
  structure lies: in a global, on the heap, in a routine's frame, or copied whole. }
program collector(output);
type
  cell = ^integer;
  row = record tag: char; cells: array [1..3] of cell; last: cell end;
  grid = array [1..4] of record weight: real; rows: array [1..2] of row end;
var fixed, copy: grid; kept: ^grid; round: integer;

procedure litter;
var i: integer; p: ^grid;
begin
  for i := 1 to 300 do new(p)
end;

procedure fill(var g: grid; seed: integer);
var i, j, k: integer;
begin
  for i := 1 to 4 do
    for j := 1 to 2 do
      with g[i].rows[j] do
      begin
        for k := 1 to 3 do begin new(cells[k]); cells[k]^ := seed + 100 * i + 10 * j + k end;
        last := cells[3];
        litter
      end
end;

function sum(var g: grid): integer;
var i, j, k, total: integer;
begin
  total := 0;
  for i := 1 to 4 do
    for j := 1 to 2 do
      with g[i].rows[j] do
      begin
        for k := 1 to 3 do total := total + cells[k]^;
        if last <> cells[3] then total := -maxint
      end;
  sum := total
end;

function viaLocal(seed: integer): integer;
var own: grid;
begin
  fill(own, seed);
  new(kept); kept^ := own;
  fill(own, 0);
  copy := own;
  litter;
  viaLocal := sum(kept^)
end;

begin
  for round := 1 to 3 do
  begin
    fill(fixed, round);
    writeln(viaLocal(1000 * round):1, ' ', sum(fixed):1, ' ', sum(copy):1)
  end
end.
