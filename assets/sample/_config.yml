title: Harbour Capstone Posters
description: Eight invented posters, with a few faults left in their records for you to find.
organization-name: Harbour School of Design
url: https://example.org
baseurl: /posters
metadata: posters
