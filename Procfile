web: gunicorn dashboard.wsgi:server --preload --workers ${WEB_CONCURRENCY:-4} --threads 4 --timeout 300
