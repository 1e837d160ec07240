/** Signs and verifies webhooks: Standard Webhooks keys, and the legacy schemes that receivers already check. */
@NullMarked
package dev.postrider.wire.signing;

import org.jspecify.annotations.NullMarked;
