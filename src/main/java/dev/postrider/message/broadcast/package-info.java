/** One message to every application of a tenant. */
@NullMarked
package dev.postrider.message.broadcast;

import org.jspecify.annotations.NullMarked;
