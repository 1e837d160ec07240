/** Hands mail to the operator's SMTP server. */
@NullMarked
package dev.postrider.wire.mail;

import org.jspecify.annotations.NullMarked;
