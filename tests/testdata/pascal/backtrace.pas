{ An error gives its place and the calls under way, and earlier output is kept. }
program backtrace(output);
label 9;
var row: array [1..3] of integer;

function item(i: integer): integer;
begin
  item := row[i]
end;

procedure walk(i: integer);
  procedure visit;
  begin
    if i > 9 then goto 9;
    write(item(i):2)
  end;
begin
  visit;
  walk(i + 1)
end;

begin
  walk(1);
9:
end.
