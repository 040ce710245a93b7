package wasmhost

import (
	"github.com/telos/telos/wasmhost/internal/files"
	"github.com/telos/telos/wasmhost/internal/integers"
	"github.com/telos/telos/wasmhost/internal/service"
)

var newService = [service.IDs]func(service.Host) service.Service{
	service.Files:    files.New,
	service.Integers: integers.New,
}

// openDatabase opens the configured file, so that its faults are known at the start.
func (m *Machine) openDatabase() error {
	if m.config.Database == "" {
		return nil
	}
	return (*host)(m).Service(service.Database).(interface{ Open() error }).Open()
}
