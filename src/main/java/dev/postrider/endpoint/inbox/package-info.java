/** Throw-away endpoints that keep the requests they get, for the portal to show. */
@NullMarked
package dev.postrider.endpoint.inbox;

import org.jspecify.annotations.NullMarked;
