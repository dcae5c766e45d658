/** The DynamoDB client makes one of these for endpoint discovery, and none of its commands ever uses it. */
export class EndpointCache {}
