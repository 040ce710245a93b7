package check

import (
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

//telos:section Control

// install checks the body of a team.
func (c *checker) install(body *syntax.Compound) tree.Stmt {
	team := c.routine
	list := c.handlerList(body.Handlers, handlerSite{suspends: true, team: team})
	for _, h := range list {
		if h.Event != nil {
			team.events = append(team.events, &event{Event: h.Event})
		}
	}
	return &tree.Install{Placed: placed(body.Pos()), Handlers: list}
}

func (c *checker) team(x syntax.Expr, o object) *routine {
	team, ok := o.(*routine)
	if !ok || team.Form.Kind != types.Team {
		c.fail(x.Pos(), "%s is not a team; a handler is written event: statement", spell(x))
	}
	return team
}

func (c *checker) teamCall(x syntax.Expr, site handlerSite) *tree.Call {
	in := c.invocationOf(x)
	team := c.team(in.callee, in.object)
	if in.lingers = true; in.handlers != nil {
		c.fail(in.at, "a team is not called, and takes no handlers")
	}
	if site.team != nil {
		if c.routine == team {
			c.fail(in.at, "a team may not include itself")
		}
		site.team.joined = append(site.team.joined, team)
	}
	call := callOf(in.at, team.Routine, c.arguments(in, &types.Form{Params: team.Form.Params[:team.declaredParams()]}, c.argument)...)
	c.later(func() { // its body may be in another module
		for _, member := range team.members() {
			for _, e := range member.events {
				c.requireHandleable(in.at, e, site)
			}
			if member.yielding != nil {
				c.teamYielding(in.at, team, member.yielding.value.Type())
			}
		}
		if team.yielding != nil {
			y := c.yieldingFor(in, team.yielding.value.Type(), site)
			call.Args = append(call.Args, y.value, y.done)
		}
	})
	return call
}

// members lists a team and those that it includes or enables, at any remove.
func (r *routine) members() []*routine {
	list, seen := []*routine{r}, map[*routine]bool{r: true}
	for done := 0; done < len(list); done++ {
		for _, team := range list[done].joined {
			if !seen[team] {
				list, seen[team] = append(list, team), true
			}
		}
	}
	return list
}

// teamYielding gives a team, at its first Yield, two more parameters to yield through.
func (c *checker) teamYielding(at source.Pos, team *routine, t types.Type) yielding {
	if team.yielding != nil {
		return *team.yielding
	}
	if t == types.Nil || types.IsOpen(t) || c.holdsFile(t) {
		c.fail(at, "a team's first Yield tells the type of all, so it may not be %s: yield a variable", t)
	}
	add := func(t types.Type) tree.Expr {
		v := &tree.Var{Pos: at, Type: t, Owner: team.Routine, Ref: true}
		team.Params, team.Form.Params = append(team.Params, v), append(team.Form.Params, &types.Param{Type: t, Mode: types.Var})
		return use(at, v)
	}
	team.yielding = &yielding{add(t), add(types.Boolean)}
	return *team.yielding
}

func (r *routine) declaredParams() int {
	if r.yielding != nil {
		return len(r.Params) - 2
	}
	return len(r.Params)
}

// yieldingFor is what a team that yields a t is given to yield through at a site.
func (c *checker) yieldingFor(in *invocation, t types.Type, site handlerSite) yielding {
	if site.team != nil {
		y := c.teamYielding(in.at, site.team, t)
		if !types.Same(y.value.Type(), t) {
			c.fail(in.at, "%s yields %s, but the team that it joins yields %s", in.name, t, y.value.Type())
		}
		return y
	}
	if site.call == nil {
		c.fail(in.at, "%s has a Yield, so it may be attached only to a function call", in.name)
	}
	c.routine = site.call.owner
	y := c.newYielding(in.at, t, site.call)
	site.call.after.List = append(site.call.after.List, when(y.done, site.call.give(c.convert(y.value, site.call.value.Type()))))
	return y
}

// enable adds the handlers of a team's call to the list of the handler that is running.
//
//telos:builtin Procedure Enable(team(arguments…))
func (c *checker) enable(in *invocation) tree.Stmt {
	return &tree.Enable{Placed: placed(in.at), Team: c.teamCall(in.args[0], c.inHandler(in).handlerSite)}
}

// disable takes a team's handlers off the list of the handler that is running, or with no argument that
// handler itself.
//
//telos:builtin Procedure Disable(team)
func (c *checker) disable(in *invocation) tree.Stmt {
	c.inHandler(in)
	s := &tree.Disable{Placed: placed(in.at)}
	if len(in.args) > 0 {
		s.Team = c.team(in.args[0], c.resolve(in.args[0])).Routine
	}
	return s
}
