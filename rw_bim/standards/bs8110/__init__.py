"""BS 8110-1:1997: concrete, under the older British standards."""
