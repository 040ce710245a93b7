package wasmhost

import (
	"github.com/telos/telos/wasmhost/internal/calls"
	"github.com/telos/telos/wasmhost/internal/compiler"
	"github.com/telos/telos/wasmhost/internal/database"
	"github.com/telos/telos/wasmhost/internal/files"
	"github.com/telos/telos/wasmhost/internal/integers"
	"github.com/telos/telos/wasmhost/internal/scheduler"
	"github.com/telos/telos/wasmhost/internal/service"
	"github.com/telos/telos/wasmhost/internal/text"
)

var newService = [service.IDs]func(service.Host) service.Service{
	service.Files:     files.New,
	service.Calls:     calls.New,
	service.Integers:  integers.New,
	service.Compiler:  newCompiler,
	service.Scheduler: scheduler.New,
	service.Contexts:  database.NewTreeService,
	service.Database:  database.NewService,
	service.Text:      text.New,
}

func newCompiler(h service.Host) service.Service { return compiler.New(h, h.(*host).engine.workshop) }
