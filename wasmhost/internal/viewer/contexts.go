package viewer

import (
	"github.com/telos/telos/internal/schema"
	"github.com/telos/telos/wasmhost/internal/contexts"
	"github.com/telos/telos/wasmhost/internal/database"
	"github.com/telos/telos/wasmhost/view"
)

// How much of the tree and the database is shown.
const (
	maxContexts  = 24
	maxAncestors = 6 // of the current context, shown wherever it is
	maxObjects   = 40
)

// outline lists contexts under their slots, which are small and which no two share.
func outline(db *database.DB, name contexts.ID) (list []view.Context) {
	tree := db.Tree()
	current := tree.Lookup(name)
	shown := choose(tree, current)
	var path []int // the shown ancestors of the context in hand, as places in list
	for c := range tree.Subtree(contexts.Root) {
		for len(path) > 0 && !tree.Contains(contexts.Context(list[path[len(path)-1]].ID), c) {
			path = path[:len(path)-1]
		}
		if !shown[c] {
			list[path[len(path)-1]].Hidden++
			continue
		}
		x := view.Context{ID: int64(c), Current: c == current}
		if len(path) > 0 {
			x.Parent = list[path[len(path)-1]].ID
		}
		x.Objects, x.Omitted = objects(db, c)
		path, list = append(path, len(list)), append(list, x)
	}
	return list
}

// choose takes the contexts nearest the root, and the nearest above the current one.
func choose(tree *contexts.Tree, current contexts.Context) map[contexts.Context]bool {
	queue := []contexts.Context{contexts.Root}
	for i := 0; i < len(queue); i++ {
		for c := range tree.Children(queue[i]) {
			if len(queue) == maxContexts {
				break
			}
			queue = append(queue, c)
		}
	}
	shown := map[contexts.Context]bool{}
	for _, c := range queue {
		shown[c] = true
	}
	for i := 0; i <= maxAncestors && current != 0; i++ {
		shown[current], current = true, tree.Parent(current)
	}
	return shown
}

func objects(db *database.DB, c contexts.Context) (list []view.Object, omitted int) {
	seen, omitted := db.Outline(c, maxObjects)
	for _, s := range seen {
		name, language := s.Type.Name, "telos"
		if s.Type.Kind == schema.Fact {
			name, language = "fact", "lisp"
		}
		list = append(list, view.Object{
			Serial: s.Serial, Type: name, Value: show(&s.Value, language, nil), From: int64(s.From), Deleted: s.Deleted,
		})
	}
	return list, omitted
}

// addDifferences gives each context its variables. Any Lisp global may differ, so of those it gets the ones that do.
func (b *builder) addDifferences(list []view.Context, records []record) {
	type binding struct{ name, value string }
	seenBy, variables := map[binding]int{}, map[int64][]view.Variable{}
	for _, r := range records {
		slot := int64(uint32(r.int(1)))
		variables[slot] = b.globals(r.at(2))
		for _, x := range variables[slot] {
			seenBy[binding{x.Name, x.Value}]++
		}
	}
	for i := range list {
		for _, x := range variables[list[i].ID] {
			if seenBy[binding{x.Name, x.Value}] < len(records) || b.language == "telos" {
				list[i].Variables = append(list[i].Variables, x)
			}
		}
	}
}
