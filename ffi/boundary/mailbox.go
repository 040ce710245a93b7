package boundary

// The mailbox is a few words of low memory. From EditionMailbox on, it carries what
// nearly every entry needs, so that a short call makes no use of the import at all.
const (
	// The guest writes these before an entry returns.
	MailUsed = 256 // i64: as for OpUsed
	MailSent = 264 // i64: if Done or Calling, the span (address<<32 | length) of a message that stands for an OpSend; else 0

	// The host writes these before each entry.
	MailRoom  = 272 // i64: the answer to OpRoom
	MailSlice = 280 // i64: the answer to the OpRefuel that would start an entry which runs the program

	// The host writes these before it starts a call, and when it answers Calling.
	MailLength = 288 // i64: the length of the message, or 0 if it is too long, and waits for OpReceive
	MailBody   = 296
	MailEnd    = 768
)
