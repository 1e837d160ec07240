/** Sending messages again: one by one, per endpoint, or for everyone after an outage. */
@NullMarked
package dev.postrider.history.recovery;

import org.jspecify.annotations.NullMarked;
