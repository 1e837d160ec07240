/** Who gets an application's mail: its addresses, their confirming and their unsubscribing. */
@NullMarked
package dev.postrider.alert.recipient;

import org.jspecify.annotations.NullMarked;
