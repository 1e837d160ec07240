package dev.postrider.base.json;

/**
 * A request that may be far larger than the others. It keeps what is large as {@link RawJson} or {@link RawText}, to be
 * read piece by piece.
 */
public interface ImportBody {
    /** Of a document. */
    int MOST_DOCUMENT_BYTES = 16 << 20;

    /** Leaves room for the escapes of a document that comes as a string. */
    int MOST_BYTES = 20 << 20;

    /** Of what is built at once. No other request can bring more. */
    int MOST_PIECE_BYTES = 2 << 20;
}
