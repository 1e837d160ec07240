/** One transaction per request, and the Idempotency-Key that makes a POST safe to repeat. */
@NullMarked
package dev.postrider.tenancy.idempotency;

import org.jspecify.annotations.NullMarked;
