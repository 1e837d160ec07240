/** API keys and portal tokens, and how a request proves that it holds one. */
@NullMarked
package dev.postrider.tenancy.credential;

import org.jspecify.annotations.NullMarked;
