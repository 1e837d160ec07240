/** An endpoint's client certificate and private certificate authority. */
@NullMarked
package dev.postrider.endpoint.tls;

import org.jspecify.annotations.NullMarked;
