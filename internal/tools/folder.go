package tools

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/telos/telos/internal/analysis"
	"github.com/telos/telos/lang"
)

// A folder may hold many programs, and nothing lists the files of each. So a
// Folder works that out from the text: a file needs the first other file that
// defines a name that it lacks, and x_test needs x.

// Only so many files of a folder, of at most this size, are looked at.
const (
	maxFolderFiles = 500
	maxFolderFile  = 1 << 20
)

// EntriesFile is made up to hold, for each of TELOS's tests, a function that calls it and returns
// true. So a test that halts is not taken to have passed. DEFTEST does the same in Lisp.
const EntriesFile = "entries_test.tel"

// A Folder finds the files that belong together.
type Folder struct {
	Options
	// Open has the text of files that are being edited, by path. The rest are read.
	Open  map[string]string
	known map[string]*member
}

// A member is a file, and what it says by itself.
type member struct {
	lang.Source
	needs, provides []string
}

// members returns the files beside one, and in its language, in order of name.
func (f *Folder) members(path string) (members []*member) {
	paths := []string{path}
	entries, _ := os.ReadDir(filepath.Dir(path)) // a file that is not saved has no others
	language := f.LanguageOf(lang.Source{Name: path})
	for _, e := range entries {
		other := filepath.Join(filepath.Dir(path), e.Name())
		if e.Name() != filepath.Base(path) && (lang.Source{Name: other}).Language() == language && len(paths) < maxFolderFiles {
			if info, err := os.Stat(other); err == nil && info.Mode().IsRegular() && info.Size() <= maxFolderFile {
				paths = append(paths, other)
			}
		}
	}
	slices.Sort(paths)
	for _, name := range paths {
		text, open := f.Open[name]
		if !open {
			data, err := os.ReadFile(name)
			if text = string(data); err != nil {
				continue
			}
		}
		members = append(members, f.member(lang.Source{Name: name, Text: text}, len(paths) == 1))
	}
	return members
}

func (f *Folder) member(s lang.Source, alone bool) *member {
	if alone {
		return &member{Source: s}
	}
	if m := f.known[s.Name]; m != nil && m.Text == s.Text {
		return m
	}
	if f.known == nil {
		f.known = map[string]*member{}
	}
	a := f.Analyse(s)
	slices.Sort(a.Needs)
	slices.Sort(a.Provides)
	f.known[s.Name] = &member{s, slices.Compact(a.Needs), a.Provides}
	return f.known[s.Name]
}

func (m *member) defines(name string) bool {
	_, found := slices.BinarySearch(m.provides, name)
	return found
}

// tests reports whether m is x_test, and other is x.
func (m *member) tests(other *member) bool {
	stem := func(name string) string { return strings.TrimSuffix(name, filepath.Ext(name)) }
	return stem(m.Name) == stem(other.Name)+"_test"
}

// needed returns a file after all that it needs.
func needed(first *member, members []*member) (files []*member) {
	seen := []*member{first}
	var add func(m *member)
	add = func(m *member) {
		follow := func(i int) {
			if i >= 0 && !slices.Contains(seen, members[i]) {
				seen = append(seen, members[i])
				add(members[i])
			}
		}
		follow(slices.IndexFunc(members, m.tests))
		for _, name := range m.needs {
			if !slices.ContainsFunc(seen, func(s *member) bool { return s.defines(name) }) {
				follow(slices.IndexFunc(members, func(other *member) bool { return other.defines(name) && !analysis.IsTestFile(other.Name) }))
			}
		}
		files = append(files, m)
	}
	add(first)
	return files
}

// Program returns a file that exists or is open, after the files that it needs.
// With users, those that need it follow.
func (f *Folder) Program(path string, users bool) (sources []lang.Source) {
	members := f.members(path)
	i := slices.IndexFunc(members, func(m *member) bool { return m.Name == path })
	if i < 0 {
		return nil
	}
	files := needed(members[i], members)
	for _, other := range members {
		if !users || slices.Contains(files, other) {
			continue
		}
		if theirs := needed(other, members); slices.Contains(theirs, members[i]) {
			files = append(files, slices.DeleteFunc(theirs, func(m *member) bool { return slices.Contains(files, m) })...)
		}
	}
	for _, m := range files {
		sources = append(sources, m.Source)
	}
	return sources
}
