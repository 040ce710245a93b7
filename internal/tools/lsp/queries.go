package lsp

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/telos/telos/internal/analysis"
	"github.com/telos/telos/internal/tools"
	"github.com/telos/telos/lang"
)

// useAt returns the name under the cursor. If there is none, its Object is nil.
func (s *server) useAt(p protocol.TextDocumentPositionParams) (*tools.Analysis, analysis.Use, error) {
	a, file, err := s.analyse(p.TextDocument.URI)
	if err != nil {
		return nil, analysis.Use{}, err
	}
	use, _ := a.UseAt(placeOf(file, p.Position))
	return a, use, nil
}

func (s *server) location(span analysis.Span) protocol.Location {
	return protocol.Location{URI: s.addressOf(span.File), Range: rangeOf(span)}
}

func markdown(text string) *protocol.MarkupContent {
	return &protocol.MarkupContent{Kind: protocol.MarkupKindMarkdown, Value: strings.TrimSpace(text)}
}

func (s *server) Hover(_ context.Context, p *protocol.HoverParams) (*protocol.Hover, error) {
	a, use, err := s.useAt(p.TextDocumentPositionParams)
	if use.Object == nil {
		return nil, err
	}
	fence := strings.Replace(string(a.Language), "telos", "pascal", 1)
	signature := cmp.Or(use.Object.Signature, string(use.Object.Kind)+" "+use.Object.Name)
	return &protocol.Hover{Contents: markdown("```" + fence + "\n" + signature + "\n```\n\n" + a.DocOf(use.Object)), Range: new(rangeOf(use.Span))}, nil
}

func (s *server) Definition(_ context.Context, p *protocol.DefinitionParams) (protocol.DefinitionResult, error) {
	_, use, err := s.useAt(p.TextDocumentPositionParams)
	if use.Object == nil || use.Object.Defined.File == nil {
		return nil, err
	}
	return protocol.LocationSlice{s.location(use.Object.Defined)}, nil
}

func (s *server) References(_ context.Context, p *protocol.ReferenceParams) (found []protocol.Location, err error) {
	a, use, err := s.useAt(p.TextDocumentPositionParams)
	if use.Object == nil {
		return nil, err
	}
	for _, span := range a.UsesOf(use.Object) {
		if p.Context.IncludeDeclaration || span != use.Object.Defined {
			found = append(found, s.location(span))
		}
	}
	return found, nil
}

// kinds gives the protocol's two names for each of ours.
var kinds = map[analysis.Kind]struct {
	item   protocol.CompletionItemKind
	symbol protocol.SymbolKind
}{
	analysis.Variable: {protocol.CompletionItemKindVariable, protocol.SymbolKindVariable},
	analysis.Constant: {protocol.CompletionItemKindConstant, protocol.SymbolKindConstant},
	analysis.Function: {protocol.CompletionItemKindFunction, protocol.SymbolKindFunction},
	analysis.Macro:    {protocol.CompletionItemKindKeyword, protocol.SymbolKindFunction},
	analysis.Type:     {protocol.CompletionItemKindStruct, protocol.SymbolKindStruct},
	analysis.Field:    {protocol.CompletionItemKindField, protocol.SymbolKindField},
	analysis.Event:    {protocol.CompletionItemKindEvent, protocol.SymbolKindEvent},
	analysis.Test:     {protocol.CompletionItemKindFunction, protocol.SymbolKindFunction},
}

func (s *server) Completion(_ context.Context, p *protocol.CompletionParams) (protocol.CompletionResult, error) {
	a, file, err := s.analyse(p.TextDocument.URI)
	if err != nil {
		return nil, err
	}
	at := placeOf(file, p.Position)
	typed, candidates := a.Complete(at)
	replaced := rangeOf(analysis.Span{File: file, Start: at.Offset - len(typed), End: at.Offset})
	items := []protocol.CompletionItem{}
	for _, c := range candidates {
		item := protocol.CompletionItem{
			Label: c.Label, Kind: kinds[c.Kind].item, Detail: protocol.NewOptional(c.Signature), TextEdit: &protocol.TextEdit{Range: replaced, NewText: c.Label},
		}
		if c.Doc != "" {
			item.Documentation = markdown(c.Doc)
		}
		items = append(items, item)
	}
	return &protocol.CompletionList{Items: items, IsIncomplete: len(items) == tools.MaxCompletions}, nil
}

// DocumentSymbol lists what has an extent, each inside what holds it.
func (s *server) DocumentSymbol(_ context.Context, p *protocol.DocumentSymbolParams) (protocol.DocumentSymbolResult, error) {
	a, file, err := s.analyse(p.TextDocument.URI)
	if err != nil {
		return nil, err
	}
	objects := slices.DeleteFunc(slices.Clone(a.Objects), func(o *analysis.Object) bool { return o.Extent.File != file })
	slices.SortStableFunc(objects, func(x, y *analysis.Object) int {
		return cmp.Or(x.Extent.Start-y.Extent.Start, y.Extent.End-x.Extent.End)
	})
	var within func(outer analysis.Span) []protocol.DocumentSymbol
	within = func(outer analysis.Span) []protocol.DocumentSymbol {
		symbols := []protocol.DocumentSymbol{}
		for len(objects) > 0 && objects[0].Extent.End <= outer.End && objects[0].Extent != outer {
			o := objects[0]
			objects = objects[1:]
			symbols = append(symbols, protocol.DocumentSymbol{
				Name: o.Name, Detail: &o.Signature, Kind: kinds[o.Kind].symbol, Range: rangeOf(o.Extent), SelectionRange: rangeOf(o.Defined), Children: within(o.Extent),
			})
		}
		return symbols
	}
	return protocol.DocumentSymbolSlice(within(analysis.Span{End: len(file.Text)})), nil
}

// Formatting leaves a text with faults as it is: they are shown already.
func (s *server) Formatting(_ context.Context, p *protocol.DocumentFormattingParams) ([]protocol.TextEdit, error) {
	_, file, err := s.analyse(p.TextDocument.URI)
	if err != nil {
		return nil, err
	}
	before := s.folder.Open[file.Name]
	if text, err := s.folder.Format(lang.Source{Name: file.Name, Text: before}); err == nil && text != before {
		return []protocol.TextEdit{{Range: rangeOf(analysis.Span{File: file, End: len(file.Text)}), NewText: text}}, nil
	}
	return []protocol.TextEdit{}, nil
}

func (s *server) Rename(_ context.Context, p *protocol.RenameParams) (*protocol.WorkspaceEdit, error) {
	a, use, err := s.useAt(p.TextDocumentPositionParams)
	if err != nil {
		return nil, err
	}
	spans, err := s.folder.Rename(a, use.Object, p.NewName)
	if err != nil {
		return nil, err
	}
	edit := &protocol.WorkspaceEdit{Changes: map[uri.URI][]protocol.TextEdit{}}
	for _, span := range spans {
		address := s.addressOf(span.File)
		edit.Changes[address] = append(edit.Changes[address], protocol.TextEdit{Range: rangeOf(span), NewText: p.NewName})
	}
	return edit, nil
}
