package files

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path"
)

// An opened file is one of the operating system's, or one of the settings' Data.
type opened interface {
	io.ReadWriteSeeker
	io.Closer
}

var errData = errors.New("it is data that may only be read")

type dataFile struct{ *bytes.Reader }

func (dataFile) Write([]byte) (int, error) { return 0, errData }
func (dataFile) Close() error              { return nil }

// openAny opens a file of the settings' Data, or else a granted one.
func (s *Service) openAny(name string, flags int) (opened, error) {
	data, isData := s.settings.Data[path.Clean(name)]
	switch {
	case isData && flags == os.O_RDONLY:
		return dataFile{bytes.NewReader(data)}, nil
	case isData:
		return nil, errData
	}
	f, err := s.openGranted(name, flags)
	if err != nil {
		return nil, err
	}
	return f, nil
}

func sizeOf(f opened) (int64, error) {
	own, ok := f.(*os.File)
	if !ok {
		return f.(dataFile).Size(), nil
	}
	info, err := own.Stat()
	if err != nil {
		return 0, err
	}
	return info.Size(), nil
}
