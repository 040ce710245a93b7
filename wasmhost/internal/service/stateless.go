package service

import "github.com/telos/telos/internal/codec"

// Stateless is embedded by a service that keeps nothing between operations.
type Stateless struct{}

// Release faults, since no handle was given out.
func (Stateless) Release(handle uint32) { faultHandle(int64(handle)) }

// Save writes nothing.
func (Stateless) Save(*codec.Writer) {}

// Load reads nothing.
func (Stateless) Load(*codec.Reader) error { return nil }

// Close does nothing.
func (Stateless) Close() error { return nil }
