{ What Knuth's programs and the compilers of the 1970s need. }
program old(output);
type
  alpha = packed file of char;
  kind = (scalar, pointer, power);
  structure = record case form: kind of scalar: (size: integer); pointer: (target: ^structure); power: (low, high: integer) end;
var terminal, typed, absent: alpha; name: packed array [1..12] of char; s: structure; p: ^structure; n: integer;
begin
  rewrite(terminal, 'TTY:', '/O');
  reset(typed, 'TTY:', '/O/I');
  write(terminal, 'name? '); break(terminal);
  get(typed); write(terminal, typed^); breakin(typed, true); get(typed); read(typed, n);
  name := 'no such.tex';
  reset(absent, name, '/O');
  writeln(terminal, n:3, erstat(absent):2, erstat(terminal):2);
  case n of 1: writeln('one'); others: writeln('many') end;

  s.low := 1; s.high := 2;
  writeln(s.low + s.high:1);
  s.form := scalar;
  BeginX s.low := 1 Except RunError: writeln(ErrorMessage) End;
  new(p, scalar);
  BeginX p^.low := 1 Except RunError: writeln(ErrorMessage) End
end.
