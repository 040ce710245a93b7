// Package hosts embeds Telos and its peers as a Go service would, behind one interface.
package hosts

// A Host is one script engine.
type Host struct {
	Name, Extension string
	// Load compiles a source and runs its top level. The source may call Go's host(n), which returns n.
	Load func(source string) (Script, error)
}

// A Script is one tenant's loaded source.
type Script interface {
	// Serve passes JSON to the script's function decide, and returns its result as JSON.
	Serve(request []byte) ([]byte, error)
	// ServeFresh does that in a state that no other request has seen.
	ServeFresh(request []byte) ([]byte, error)
	Close()
}

// A Caller is a Script whose functions Go can call by name, on two integers.
type Caller interface {
	Call(name string, a, b int) (int64, error)
}

// All lists the hosts, ours first.
var All = []Host{
	{"telos", ".tel", telosLoader("rules.tel")},
	{"lisp", ".lisp", telosLoader("rules.lisp")},
	{"goja", ".js", loadJS},
	{"gopher-lua", ".lua", loadLua},
	{"expr", ".expr", loadExpr},
}

func identity(n int64) int64 { return n }
