// Package lsp is a server of the Language Server Protocol, for all three languages.
// It answers from the analysis of the program that a file belongs to, which is made
// again when any file has changed.
package lsp

import (
	"context"
	"errors"
	"fmt"
	"io"
	"sync"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/internal/tools"
	"github.com/telos/telos/lang"
)

// quietTime is how long typing must pause before faults are looked for.
const quietTime = 50 * time.Millisecond

type server struct {
	protocol.UnimplementedServer
	version string
	client  protocol.Client
	exited  chan struct{}

	mu        sync.Mutex // held while a message is handled
	folder    tools.Folder
	documents map[uri.URI]*document
	timer     *time.Timer
	shutDown  bool
}

// A document is a file that the editor has open.
type document struct {
	path     string
	analysis *tools.Analysis // or nil, if something has changed since
}

type codec struct{}

func (codec) Marshal(v any) ([]byte, error)      { return protocol.Marshal(v) }
func (codec) Unmarshal(data []byte, v any) error { return protocol.Unmarshal(data, v) }

// ErrNoShutdown says that the client went away without asking the server to shut down.
var ErrNoShutdown = errors.New("the editor left without a shutdown request")

// Serve answers one client, in the order of its messages, until it exits.
func Serve(ctx context.Context, stream io.ReadWriteCloser, options tools.Options, version string) error {
	conn := jsonrpc2.NewConn(jsonrpc2.NewStream(stream), jsonrpc2.WithCodec(codec{}))
	s := &server{
		version: version, client: protocol.ClientDispatcher(conn), exited: make(chan struct{}),
		folder: tools.Folder{Options: options, Open: map[string]string{}}, documents: map[uri.URI]*document{},
	}
	s.timer = time.AfterFunc(quietTime, func() { _ = s.guarded(func() error { return s.publish(ctx) }) })
	defer s.timer.Stop()
	handle := protocol.ServerHandler(s, jsonrpc2.MethodNotFoundHandler)
	conn.Go(ctx, func(ctx context.Context, request *jsonrpc2.Request) (result any, err error) {
		err = s.guarded(func() error {
			result, err = handle(ctx, request)
			return err
		})
		if !request.IsCall() {
			return nil, nil // a notification has no answer, and an error would end the connection
		}
		return result, err
	})
	select {
	case <-s.exited:
	case <-conn.Done():
	}
	return s.guarded(func() error {
		if !s.shutDown {
			return ErrNoShutdown
		}
		return nil
	})
}

// guarded does one thing at a time, and lets a fault of ours cost one answer only.
func (s *server) guarded(f func() error) (err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("internal error, which is a bug in Telos: %v", r)
		}
	}()
	return f()
}

func (s *server) Initialize(context.Context, *protocol.InitializeParams) (*protocol.InitializeResult, error) {
	const yes = protocol.Boolean(true)
	return &protocol.InitializeResult{
		ServerInfo: protocol.ServerInfo{Name: "telos", Version: protocol.NewOptional(s.version)},
		Capabilities: protocol.ServerCapabilities{
			TextDocumentSync: protocol.TextDocumentSyncKindFull, CompletionProvider: &protocol.CompletionOptions{},
			HoverProvider: yes, DefinitionProvider: yes, ReferencesProvider: yes, RenameProvider: yes,
			DocumentSymbolProvider: yes, DocumentFormattingProvider: yes,
		},
	}, nil
}

func (s *server) Shutdown(context.Context) error {
	s.shutDown = true
	return nil
}

func (s *server) Exit(context.Context) error {
	close(s.exited)
	return nil
}

// extensions names a document that is not yet a file, by the editor's word for its language.
var extensions = map[protocol.LanguageKind]string{"lisp": ".lisp", "commonlisp": ".lisp", "pascal": ".pas", "telos": ".tel", "idea": ".idea"}

func (s *server) DidOpen(_ context.Context, p *protocol.DidOpenTextDocumentParams) error {
	d := &document{path: p.TextDocument.URI.FsPath()}
	if !p.TextDocument.URI.IsFile() {
		d.path = "\x00/" + p.TextDocument.URI.String() // in no folder
	}
	if s.folder.LanguageOf(lang.Source{Name: d.path, Text: p.TextDocument.Text}) == "" {
		d.path += extensions[p.TextDocument.LanguageID]
	}
	s.documents[p.TextDocument.URI], s.folder.Open[d.path] = d, p.TextDocument.Text
	s.changed()
	return nil
}

func (s *server) DidChange(_ context.Context, p *protocol.DidChangeTextDocumentParams) error {
	d := s.documents[p.TextDocument.URI]
	for _, change := range p.ContentChanges {
		if whole, ok := change.(*protocol.TextDocumentContentChangeWholeDocument); ok && d != nil {
			s.folder.Open[d.path] = whole.Text
		}
	}
	s.changed()
	return nil
}

func (s *server) DidClose(ctx context.Context, p *protocol.DidCloseTextDocumentParams) error {
	if d := s.documents[p.TextDocument.URI]; d != nil {
		delete(s.folder.Open, d.path)
		delete(s.documents, p.TextDocument.URI)
	}
	s.changed()
	return s.client.PublishDiagnostics(ctx, &protocol.PublishDiagnosticsParams{URI: p.TextDocument.URI, Diagnostics: []protocol.Diagnostic{}})
}

func (s *server) changed() {
	for _, d := range s.documents {
		d.analysis = nil
	}
	s.timer.Reset(quietTime)
}

// analyse returns the analysis of a document's program, and its own file there.
func (s *server) analyse(address uri.URI) (*tools.Analysis, *source.File, error) {
	d := s.documents[address]
	if d == nil {
		return nil, nil, fmt.Errorf("%s is not open", address)
	}
	if d.analysis == nil {
		d.analysis = s.folder.Analyse(s.folder.Program(d.path, true)...)
	}
	return d.analysis, d.analysis.File(d.path), nil
}

func (s *server) addressOf(file *source.File) uri.URI {
	for address, d := range s.documents {
		if d.path == file.Name {
			return address
		}
	}
	return uri.File(file.Name)
}

// publish sends the faults of every open document.
func (s *server) publish(ctx context.Context) error {
	for address := range s.documents {
		a, file, _ := s.analyse(address)
		found := []protocol.Diagnostic{}
		add := func(faults source.Errors, severity protocol.DiagnosticSeverity) {
			for _, f := range faults {
				if f.Pos.File == file || f.Pos.File == nil {
					found = append(found, protocol.Diagnostic{
						Range: rangeOf(wordAt(file.At(f.Pos.Offset))), Severity: severity, Source: protocol.NewOptional("telos"), Message: protocol.String(f.Message),
					})
				}
			}
		}
		add(a.Errors, protocol.DiagnosticSeverityError)
		add(a.Warnings, protocol.DiagnosticSeverityWarning)
		if err := s.client.PublishDiagnostics(ctx, &protocol.PublishDiagnosticsParams{URI: address, Diagnostics: found}); err != nil {
			return err
		}
	}
	return nil
}
