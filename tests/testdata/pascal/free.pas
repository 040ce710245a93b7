// Free Pascal's dialect. Free Pascal prints the same.
{$mode objfpc}{$H+}
{$define LOUD}
program free;
uses SysUtils, Math, StrUtils;
const
  size = 2 * 3 + 1; half = size / 2; mask = $F0 or %11 shl 1; greeting = 'a'#9'b' + #$41; vowels = ['a', 'e'];
  primes: array[0..size - 4] of Byte = (2, 3, 5, 7);
  grid: array[Boolean, 1..2] of string[8] = (('a', 'b'), ('cc', 'dd'));
type
  colour = (red, green, blue);
  point = record x, y: LongInt; name: string end;
  combine = function(a, b: LongInt): LongInt;
  row = array[Low(colour)..High(colour)] of Word;
const origin: point = (x: 1; y: -1; name: 'o');
var
  i, code: LongInt; b: Byte; w: Cardinal; big: Int64 = -5; s: string; x: Double; c: colour;
  hues: set of colour; counts: row; fixed: array[1..5] of LongInt = (5, 3, 4, 1, 2); op: combine; p: point;
  five: string[5] = 'ab'; long: ShortString;

function add(a, b: LongInt): LongInt; inline; begin Result := a + b end;
function apply(f: combine; a: LongInt; b: LongInt = 10): LongInt; begin Exit(f(a, b)) end;
function kind(n: LongInt): string; overload; begin kind := 'integer' end;
function kind(x: Double): string; overload; begin kind := 'real' end;
function kind(const s: string; twice: Boolean = False): string; overload; begin kind := s; if twice then kind := kind + s end;
function ticket(): LongInt; const last: LongInt = 0; var step: LongInt = 2; begin Inc(last, step); Inc(step); ticket := last end;
function moved(const p: point): point; begin Result := p; Result.x += 5; moved.name := 'moved' end;
function squares(n: LongInt): TStringArray; begin SetLength(Result, n); for n := 0 to High(Result) do Result[n] := IntToStr(n * n) end;
procedure halves(n: LongInt; out low, high: LongInt); begin low := n and $FF; high := n shr 8 end;

procedure shout(var s: ShortString); begin s := UpperCase(s) + '!' end;

procedure order(var a: array of LongInt);
var i, j, t: LongInt;
begin
  for i := 1 to High(a) do
    for j := i downto 1 do begin
      if a[j - 1] <= a[j] then Break;
      t := a[j]; a[j] := a[j - 1]; a[j - 1] := t
    end
end;

function guarded(n: LongInt): string;
begin
  Result := '';
  while True do
    try
      try
        Dec(n);
        case n of
          0: Exit('exit');
          1: Continue;
          2: Result := Result + IntToStr(10 div (n - 2));
          3: Result := Result + IntToStr(StrToInt('x'));
          4: raise Exception.CreateFmt('own %d', [n]);
          5..100000: Break
        end
      finally
        write('f', n, ' ')
      end
    except
      on EDivByZero do write('zero ');
      on E: EConvertError do write(E.ClassName, ' ');
      on E: Exception do write(E.Message, ' ')
    end
end;

begin
  { a { nested } comment }
  {$ifdef FPC} write('fpc'); {$else} write(no such thing); {$endif}
  {$if not defined(LOUD)} write('quiet'); {$elseif defined(LOUD)} {$ifdef WINDOWS} x {$endif} {$endif}
  writeln(size, half:4:1, mask:4, greeting, 'e' in vowels, primes[3], grid[True, 2], origin.y, origin.name, big);
  writeln(-7 mod 3, ' ', 7 mod -3, ' ', Round(2.5), Round(3.5), ' ', True:2, 'abc':1, 'x':3, 3 * -2, ' ', 2 ** 10, ' ', 1. :3:1);
  i := 2000000000; writeln(i * 3, ' ', (i + i) mod 1000, ' ', Byte(i + 300), ' ', ShortInt(200), ' ', LongInt(i * 2), ' ', Word(-1));
  b := 200; w := $FFFFFFF0; i := -16;
  writeln(not b, ' ', b xor 15, ' ', i shr 28, ' ', i shl 2, ' ', w shr 4, ' ', not w, ' ', 1 shl 40, ' ', True xor True, ' ', Chr(65), Ord(colour(2)), Char(66));
  op := @add; writeln(op(1, 2), apply(@add, 1), apply(op, 1, 1), kind(1), kind(1.5), kind('s'), kind('t', True), Assigned(op));
  writeln(ticket, ticket(), ticket); p := moved(origin); writeln(p.x, p.name, squares(4)[3]);
  halves(770, i, code); writeln(i, code);
  order(fixed); for i in fixed do write(i); writeln;
  Move(fixed[1], fixed[2], 3 * SizeOf(LongInt)); for i in fixed do write(i);
  FillChar(counts, SizeOf(counts), 1); FillChar(counts[green], 2, 0); FillChar(p, SizeOf(p), 0);
  writeln(' ', counts[red], ' ', counts[green], ' ', p.x, ' ', SizeOf(row), SizeOf(Int64), SizeOf(colour), SizeOf(point));
  hues := [red]; Include(hues, blue); Exclude(hues, red); c := red; Inc(c);
  for c in hues >< [green] do write(c:6, '|'); writeln;
  i := 0; repeat Inc(i); if Odd(i) then Continue; write(i) until i >= 5; writeln;
  case 9 of 1: write('one') end; case 'k' of 'a'..'j': write('early') else write('late'); write('r') end; writeln;
  writeln(guarded(5), guarded(50));
  five += 'cdefg'; long := five; shout(long); Delete(five, 1, 1); Insert('xyz', five, 2); write(five, Length(five), High(five), SizeOf(five), long:7);
  five[0] := #2; five[1] := 'q'; Str(123456789, long); writeln(five, five = 'qx', five < long, Pos('x', five), kind(five), long);
  Str(42:5, s); write(s); Str(Pi:8:3, s); write(s); x := 1.5; Str(x, s); write(s); Str(x:12, s); writeln(s, x);
  Val('12x', i, code); write(i, code); Val('-2.5', x, code); writeln(x:5:1, code);
  writeln(Min(2, 3), Max(2.5, 1):4:1, Floor(-1.5), Ceil(1.2), Power(2, 0.5):7:4, Log10(1000):4:1, Hypot(3, 4):4:1, ArcTan2(1, -1):7:4, Frac(2.25):5:2, Sign(-3));
  writeln(RadToDeg(ArcSin(0.5)):5:1, Tan(1):7:4, Tanh(1):7:4, RoundTo(1234.567, -2):8:2, EnsureRange(9, 1, 5), InRange(2, 1, 3), IfThen(True, 'y', 'n'), Mean([1.0, 2.0]):4:1);
  writeln(FormatFloat('#,##0.00 kr', 1234567.891), FormatFloat(' 000.#', 7), ' ', BinStr(5, 6), HexStr(255, 1), OctStr(8, 3), BoolToStr(True, True), QuotedStr('it''s'));
  writeln(FormatDateTime('yyyy-mm-dd hh:nn:ss.zzz "on" ddd d mmmm', EncodeDate(2024, 2, 29) + 0.75), DayOfWeek(EncodeDate(2024, 2, 29)), IsLeapYear(1900));
  write(Random(100), ' ', Random(100), Random:7:4); RandSeed := 7; write(' ', Random(1000)); RandSeed := 7; writeln(' ', RandomRange(0, 1000), ' ', Random(code + 50));
  while not eof do begin read(i); write(i, ',') end; readln; writeln
end.
