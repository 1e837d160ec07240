// Answers each webhook with the verdict of Shopify's own library.
import "@shopify/shopify-api/adapters/node";
import { ApiVersion, LogSeverity, shopifyApi } from "@shopify/shopify-api";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";

const shopify = shopifyApi({
  apiKey: "unused",
  apiSecretKey: process.env.SECRET,
  apiVersion: ApiVersion.January26,
  hostName: "127.0.0.1",
  isEmbeddedApp: false,
  logger: { level: LogSeverity.Error },
});

createServer(async (rawRequest, rawResponse) => {
  const rawBody = await text(rawRequest);
  rawResponse.end(JSON.stringify(await shopify.webhooks.validate({ rawBody, rawRequest, rawResponse })));
}).listen();
