Creator "igraph version 1.0.0"
Version 1
graph
[
  directed 0
  node
  [
    id 0
    type 0
    name "Daily"
  ]
  node
  [
    id 1
    type 0
    name "Radio"
  ]
  node
  [
    id 2
    type 1
    name "Zoë"
    customersize 200
  ]
  node
  [
    id 3
    type 1
    name "Bo"
    customersize 5
  ]
  edge
  [
    source 2
    target 0
    p 0.5
    precapture 0.1
  ]
  edge
  [
    source 3
    target 0
    p 1e-05
    precapture 0.2
  ]
  edge
  [
    source 3
    target 1
    p 0.25
    precapture 0.3
  ]
]
