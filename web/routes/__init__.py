"""The site's addresses. Each module has one `routes` blueprint, listed in web/app.py."""
