{ Reals in records: five bodies under gravity, for n steps. }
program orbits(input, output);
const count = 5; dt = 0.0009765625;
type body = record x, y, z, vx, vy, vz, mass: real end;
var bodies: array [1..count] of body; n, i: integer; sum: real;

procedure attract(var a, b: body);
var dx, dy, dz, d2, f: real;
begin
  dx := a.x - b.x; dy := a.y - b.y; dz := a.z - b.z;
  d2 := dx * dx + dy * dy + dz * dz;
  f := dt / (d2 * sqrt(d2));
  a.vx := a.vx - dx * b.mass * f; a.vy := a.vy - dy * b.mass * f; a.vz := a.vz - dz * b.mass * f;
  b.vx := b.vx + dx * a.mass * f; b.vy := b.vy + dy * a.mass * f; b.vz := b.vz + dz * a.mass * f
end;

procedure advance;
var i, j: integer;
begin
  for i := 1 to count do
    for j := i + 1 to count do attract(bodies[i], bodies[j]);
  for i := 1 to count do
    with bodies[i] do
    begin x := x + dt * vx; y := y + dt * vy; z := z + dt * vz end
end;

begin
  read(n);
  for i := 1 to count do
    with bodies[i] do
    begin
      x := sqr(i - 1); y := 0; z := (i - 1) / 8.0; vx := 0; vz := 0;
      if i = 1 then begin vy := 0; mass := 1 end
      else begin vy := 1; vy := vy / (i - 1); mass := 0.0001220703125 end
    end;
  for i := 1 to n do advance;
  sum := 0;
  for i := 1 to count do sum := sum + abs(bodies[i].x) + abs(bodies[i].y);
  writeln(trunc(sum * 1000):1)
end.
