/** What goes over the network: outbound HTTP and signatures. It touches no database. */
@NullMarked
package dev.postrider.wire;

import org.jspecify.annotations.NullMarked;
