package wasmhost_test

import (
	"os"
	"strings"
	"testing"

	"github.com/telos/telos/wasmhost"
)

const namedFiles = `program named; uses SysUtils;
type entry = record n: LongInt; name: string[4] end;
var t: Text; f: file of entry; e: entry; s: string; i: Integer;
begin
  Assign(t, ParamStr(ParamCount + 1) + 'work/notes'); Rewrite(t); writeln(t, 'one'); Close(t);
  Append(t); write(t, 'two'); Flush(t); Close(t);
  Reset(t); while not eof(t) do begin readln(t, s); write(s, '|') end; Close(t);
  Rename(t, 'work/moved'); writeln(FileExists('work/notes'), FileExists('work/moved'));
  Erase(t); {$I-} Reset(t); {$I+} writeln(IOResult, IOResult);

  AssignFile(f, 'work/entries'); Rewrite(f);
  for i := 1 to 3 do begin e.n := i; e.name := 'entry'; write(f, e) end;
  CloseFile(f); Reset(f); Seek(f, 1); read(f, e); e.n := e.n * 10; Seek(f, FilePos(f) - 1); write(f, e);
  Seek(f, 0); while not eof(f) do begin read(f, e); write(e.n, e.name, ' ') end; writeln(FileSize(f));
  Close(f); write(RenameFile('work/entries', 'work/kept'), DeleteFile('work/entries'), DeleteFile('secret'));

  Assign(t, 'secret');
  try Reset(t) except on E: EInOutError do writeln(StdErr, E.Message) end
end.`

func TestPascalNamesFilesWithinItsGrants(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "secret", "hidden")
	check(t, os.Mkdir("work", 0o700))
	var out, errs strings.Builder
	prepare(t, "named.pas", namedFiles, wasmhost.Config{Stdout: &out, Stderr: &errs, Dirs: []wasmhost.Dir{{Path: "work"}}})
	if want := "one|two|FALSETRUE\n20\n1entr 20entr 3entr 3\nTRUEFALSEFALSE"; out.String() != want || !strings.Contains(errs.String(), "not granted") {
		t.Errorf("the program prints %q and %q; want %q", out.String(), errs.String(), want)
	}
}
