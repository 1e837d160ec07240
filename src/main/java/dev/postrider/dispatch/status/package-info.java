/** The state of the whole installation, for its operator. */
@NullMarked
package dev.postrider.dispatch.status;

import org.jspecify.annotations.NullMarked;
