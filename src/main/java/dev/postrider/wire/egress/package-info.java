/** Every outbound HTTP request: URLs, the address guard, DNS, TLS, proxies and connections. */
@NullMarked
package dev.postrider.wire.egress;

import org.jspecify.annotations.NullMarked;
