/** OAuth 2.0 towards receivers: an endpoint's client settings, and the access tokens that they yield. */
@NullMarked
package dev.postrider.endpoint.oauth;

import org.jspecify.annotations.NullMarked;
