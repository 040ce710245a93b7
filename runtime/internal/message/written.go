package message

// Data returns the buffer whose first Size bytes are the message so far.
func (w *Writer) Data() []byte { return w.data }

// Size returns the length of the message so far.
func (w *Writer) Size() uint32 { return w.used }

// Reset empties the message.
func (w *Writer) Reset() { w.used = 0 }
