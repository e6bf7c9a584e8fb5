"""A model's elements, with their materials, properties and relations."""
