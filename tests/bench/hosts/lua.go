package hosts

import (
	"encoding/json"
	"strings"
	"time"

	lua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/parse"
)

type luaScript struct {
	code  *lua.FunctionProto
	state *lua.LState
}

func loadLua(source string) (Script, error) {
	tree, err := parse.Parse(strings.NewReader(source), "rules.lua")
	if err != nil {
		return nil, err
	}
	code, err := lua.Compile(tree, "rules.lua")
	if err != nil {
		return nil, err
	}
	return startLua(code)
}

// startLua also supplies unixtime, since Lua cannot read a date.
func startLua(code *lua.FunctionProto) (*luaScript, error) {
	state := lua.NewState()
	state.SetGlobal("host", state.NewFunction(func(s *lua.LState) int {
		s.Push(lua.LNumber(identity(s.CheckInt64(1))))
		return 1
	}))
	state.SetGlobal("unixtime", state.NewFunction(func(s *lua.LState) int {
		text, layout := s.CheckString(1), time.RFC3339
		if len(text) == len(time.DateOnly) {
			layout = time.DateOnly
		}
		t, err := time.Parse(layout, text)
		if err != nil {
			s.RaiseError("%v", err)
		}
		s.Push(lua.LNumber(t.Unix()))
		return 1
	}))
	state.Push(state.NewFunctionFromProto(code))
	return &luaScript{code, state}, state.PCall(0, 0, nil)
}

func (s *luaScript) call(name string, args ...lua.LValue) (lua.LValue, error) {
	s.state.Push(s.state.GetGlobal(name))
	for _, a := range args {
		s.state.Push(a)
	}
	if err := s.state.PCall(len(args), 1, nil); err != nil {
		return nil, err
	}
	defer s.state.Pop(1)
	return s.state.Get(-1), nil
}

// Serve goes through encoding/json, since Lua has no JSON of its own.
func (s *luaScript) Serve(request []byte) ([]byte, error) {
	var document any
	if err := json.Unmarshal(request, &document); err != nil {
		return nil, err
	}
	v, err := s.call("decide", s.toLua(document))
	if err != nil {
		return nil, err
	}
	return json.Marshal(fromLua(v))
}

func (s *luaScript) toLua(v any) lua.LValue {
	switch v := v.(type) {
	case bool:
		return lua.LBool(v)
	case float64:
		return lua.LNumber(v)
	case string:
		return lua.LString(v)
	case []any:
		t := s.state.CreateTable(len(v), 0)
		for _, item := range v {
			t.Append(s.toLua(item))
		}
		return t
	case map[string]any:
		t := s.state.CreateTable(0, len(v))
		for key, item := range v {
			t.RawSetString(key, s.toLua(item))
		}
		return t
	}
	return lua.LNil
}

// fromLua takes a table for an array unless it has a key that is a string.
func fromLua(v lua.LValue) any {
	t, ok := v.(*lua.LTable)
	if !ok {
		return v
	}
	array, object := []any{}, map[string]any{}
	t.ForEach(func(key, item lua.LValue) {
		if name, ok := key.(lua.LString); ok {
			object[string(name)] = fromLua(item)
		} else {
			array = append(array, fromLua(item))
		}
	})
	if len(object) > 0 {
		return object
	}
	return array
}

func (s *luaScript) ServeFresh(request []byte) ([]byte, error) {
	fresh, err := startLua(s.code)
	if err != nil {
		return nil, err
	}
	defer fresh.Close()
	return fresh.Serve(request)
}

func (s *luaScript) Call(name string, a, b int) (int64, error) {
	v, err := s.call(name, lua.LNumber(a), lua.LNumber(b))
	n, _ := v.(lua.LNumber)
	return int64(n), err
}

func (s *luaScript) Close() { s.state.Close() }
