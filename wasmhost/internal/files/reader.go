package files

import (
	"io"
	"os"
)

// A textReader decodes a stream as a program's text input is.
type textReader struct {
	raw        io.Reader
	decoder    decoder
	room, text []byte
	buffer     []byte
	err        error
}

// NewTextReader returns UTF-8 with LF line ends for text as people save it. Since it is not for a
// person who is typing, it can look ahead, and so knows UTF-16 even without a byte-order mark.
func NewTextReader(raw io.Reader) io.Reader { return &textReader{raw: raw} }

func (r *textReader) Read(data []byte) (int, error) {
	for len(r.text) == 0 && r.err == nil {
		first := r.buffer == nil
		if first {
			r.buffer = make([]byte, 64<<10)
		}
		var n int
		for n < 4 && r.err == nil {
			var more int
			more, r.err = r.raw.Read(r.buffer[n:])
			n += more
		}
		if b := r.buffer; first && n >= 4 && b[0] != 0 && b[1] == 0 && b[2] != 0 && b[3] == 0 {
			r.decoder.encoding = utf16Little
		} else if first && n >= 4 && b[0] == 0 && b[1] != 0 && b[2] == 0 && b[3] != 0 {
			r.decoder.encoding = utf16Big
		}
		if r.room = r.decoder.decode(r.room[:0], r.buffer[:n]); r.err != nil && n > 0 {
			r.room = r.decoder.decode(r.room, nil)
		}
		r.text = r.room
	}
	n := copy(data, r.text)
	if r.text = r.text[n:]; n > 0 {
		return n, nil
	}
	return 0, r.err
}

// OpenToRead opens a granted file for another service.
func (s *Service) OpenToRead(name string) (io.ReadCloser, error) {
	if len(name) > maxName {
		return nil, failure("open", name[:40]+"…", errNotGranted)
	}
	f, err := s.openAny(name, os.O_RDONLY)
	return f, failure("open", name, err)
}
